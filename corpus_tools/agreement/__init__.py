"""How far annotators agree: the segment distance, kappas and adjudication."""
