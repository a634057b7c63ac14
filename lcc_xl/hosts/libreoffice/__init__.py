"""The host for LibreOffice Calc."""
