"""Where on a user's own network seeds and misfits should go, and the report that says so."""
