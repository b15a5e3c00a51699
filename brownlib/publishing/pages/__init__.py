"""Pages that work offline: the report on a series, and the site of the replication."""
