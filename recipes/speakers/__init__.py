"""The recipe of the voice model."""
