"""`kinlib worksheet`: a different printable paper for each student, and the key to them all."""
