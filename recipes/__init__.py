"""What makes the shipped models. It needs the extra `recipes`, and is not in the wheel."""
