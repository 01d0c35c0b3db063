"""What the expert is asked, and how answers are saved."""
