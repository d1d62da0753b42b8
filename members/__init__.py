"""What members test with: clients, scenarios, the pytest fixture, load and capture files."""
