"""The tables and result fields: one module per topic, with `TABLES` or `RESULTS`."""
