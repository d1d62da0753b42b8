"""Scripts of quotes, orders and expectations, played on a private venue."""
