"""Plants each chapter's classic mistakes, and shows that its tests catch them."""
