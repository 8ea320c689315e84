"""The parameters of a GMM-HMM, and their estimation and adaptation (fMLLR, MAP)."""
