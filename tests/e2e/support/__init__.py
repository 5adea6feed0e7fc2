"""What the test files share. No test file imports another."""
