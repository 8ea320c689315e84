"""Inter-annotator agreement: the segment distance, kappa and alpha, and adjudication.

The time-weighted segment distance is that of Dobrišek, Žibert, Mihelič and Pavešić, "Ocenjevanje
govornih modelov: Razdalja med zaporedji govornih odsekov" (Evaluating speech models: a distance
between sequences of speech segments), called Dobrišek et al. in these modules.
"""
