"""The kinds of file that `import` takes: one module each, with its `IMPORTER`."""
