"""Labels for what is not a rightly said word, as in the LRN corpus (Laurinčiukaitė 2008)."""

# Silence at either end of a sentence, a pause between its words, and a breath.
SILENCE_MARKER, PAUSE_MARKER, BREATH_MARKER = MARKERS = "_tyla", "_pauze", "_įkvėpimas"
# Before a word, it says that the word was misread.
MISREAD_MARKER = "_"
# Kaldi's "spoken noise": the one phone of a word that has no pronunciation.
UNKNOWN_PHONE = "spn"
