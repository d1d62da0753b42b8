"""The names of the metrics that count ended connections."""


def ended(reason, listener="ouch"):
    return f'contramid_disconnects_total{{listener="{listener}",reason="{reason}"}}'
