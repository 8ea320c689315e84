"""Speech recognition with a GMM-HMM, and its scoring (WER)."""
