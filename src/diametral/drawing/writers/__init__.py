"""A writer for each kind of output. They read only a `Scene`."""
