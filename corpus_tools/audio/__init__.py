"""Reading sound and describing it frame by frame."""
