/* The case format, described from the table of keys. The caller frees each text; it is NULL when
   memory runs out. */
#ifndef PF_CASE_DESCRIBE_H
#define PF_CASE_DESCRIBE_H

/* A JSON Schema (draft 7), for editors. */
char *pf_case_schema(void);

/* The tables of keys and limits, in Markdown. */
char *pf_case_reference(void);

#endif
