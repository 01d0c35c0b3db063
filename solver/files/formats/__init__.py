"""Our own files: the project as JSON and as a workbook, and the offline questionnaire."""
