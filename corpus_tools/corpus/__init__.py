"""The stored corpus: its records, layout and transactions. No acoustics."""
