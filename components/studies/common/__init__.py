"""What more than one study's page uses."""
