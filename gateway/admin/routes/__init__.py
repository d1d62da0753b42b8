"""The routes under /api, one module for each subject, and the JSON that they take."""
