"""A web page that replays a job as its device would draw it."""
