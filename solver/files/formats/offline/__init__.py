"""The questionnaire as a workbook, for an expert who answers by mail."""
