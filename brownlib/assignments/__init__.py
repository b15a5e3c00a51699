"""A worksheet for each student, with a series of their own, and the key."""
