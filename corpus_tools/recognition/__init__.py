"""Speech recognition by token passing, and its scoring by word error rate (WER)."""
