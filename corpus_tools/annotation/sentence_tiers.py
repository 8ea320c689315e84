"""The tiers that every aligned sentence has."""

WORDS, SYLLABLES, PHONES = SENTENCE_TIERS = "words", "syllables", "phones"
