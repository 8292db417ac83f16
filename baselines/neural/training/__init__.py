"""Training and fine-tuning networks."""
