"""What the next client would cause, found without disturbing the run."""
