"""Every write of judgements and submissions."""
