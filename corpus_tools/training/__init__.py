"""Train a GMM-HMM by Baum-Welch, from a flat start or from another model."""
