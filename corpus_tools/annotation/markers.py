"""LRN's labels for what is not a rightly said word."""

SILENCE_MARKER, PAUSE_MARKER, BREATH_MARKER = MARKERS = "_tyla", "_pauze", "_įkvėpimas"
MISREAD_MARKER = "_"
UNKNOWN_PHONE = "spn"
