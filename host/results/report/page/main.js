// Draws the page from the data above.

{
  const data = JSON.parse(document.getElementById("data").textContent);
  data.case = data.caseText && JSON.parse(data.caseText);
  const { statuses, body } = data.runs ? sweepPage(data) : runPage(data);
  document.title = `${data.name}: pebbleflow report`;
  fill(document.body, {}, [
    html("header", { class: "row" }, html("h1", {}, data.name), statuses),
    data.case?.description && html("p", { id: "description" }, data.case.description),
    data.omissions.map((text) => notice("Missing", text)),
    body,
    html("footer", {}, `Made by pebbleflow ${data.version}. All quantities are SI.`),
  ]);
}
