"""What `bench --json` records. No time is judged here."""

import json

from support import command


def test_json_names_the_machine_and_times_each_stage():
    scenes = ["--scene", "awkward", "--scene", "ten-cate-small"]
    process = command("bench", "--json", "--rounds", 1, "--backend", "cpu", "--threads", 1, *scenes)
    assert process.returncode == 0, process.stderr
    record = json.loads(process.stdout)
    assert record["backend"] == "cpu"
    assert record["device"].startswith("1 thread")
    fluid, sphere = record["scenes"]
    assert (fluid["name"], fluid["cells"], fluid["particles"]) == ("awkward", 101 * 67 * 130, 0)
    assert "exchange_cli" not in fluid["kernel_seconds"]
    assert sphere["kernel_seconds"]["exchange_cli"] == sphere["stage_seconds"]["links"] > 0
    assert sphere["share_of_limit"]["median"] == sphere["mlups"] / sphere["limit_mlups"]
