"""Questions asked of runs: guarantees, sweeps, bad inputs and failure drills."""
