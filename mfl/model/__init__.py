"""The problem itself: scenarios, costs, traces and their checker."""
