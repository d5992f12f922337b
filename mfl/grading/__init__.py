"""Homework: each student's file runs in a process of its own, and is checked and marked outside it."""
