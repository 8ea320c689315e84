"""HTML reports, plots, and figures worded for a terminal."""
