"""Graphs, the Viterbi beam search, forward-backward and forced alignment."""
