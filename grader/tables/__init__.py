"""CSV files and workbooks, as people save them. Start at `table_reader`."""
