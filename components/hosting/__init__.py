"""What a shared server needs: settings, sign-in, proxies, and guards on every request."""
