"""What the procedure asks for next: the due list, the worksheets and the rescue divisions."""
