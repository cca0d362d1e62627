"""The two halves of the site: a book to read, and JupyterLite to run it in."""
