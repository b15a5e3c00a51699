"""What both the core and the tools stand on: checks of input, dates, messages, safe writing."""
