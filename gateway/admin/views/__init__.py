"""The JSON that the routes answer with. Its types are also those of /openapi.json."""
