"""The parts of `receive`: opening a mail, checking its sender, filing its records and answering."""
