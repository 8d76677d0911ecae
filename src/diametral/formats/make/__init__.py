"""Make: its dependency files, its makefiles, and the database that it prints. Nothing is ever run."""
