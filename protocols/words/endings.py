"""Why a connection ended. The names label the metrics and the log; the words go to the member."""

from enum import StrEnum


class Ending(StrEnum):
    CLOSED_BY_PEER = "closed_by_peer"
    LOGOUT = "logout"
    PROTOCOL_ERROR = "protocol_error"
    NOT_AUTHORIZED = "not_authorized"
    LOCKED_OUT = "locked_out"
    NO_SUCH_SESSION = "no_such_session"
    LOGIN_TIMEOUT = "login_timeout"
    IDLE = "idle"
    STALLED = "stalled"
    REPLACED = "replaced"
    ALREADY_LOGGED_IN = "already_logged_in"
    TOO_MANY_CONNECTIONS = "too_many_connections"
    FLOODING = "flooding"
    DISK_SHARE = "disk_share"
    END_OF_DAY = "end_of_day"
    OPERATOR = "operator"
    FAULT = "fault"
    UNAVAILABLE = "unavailable"
    SHUTDOWN = "shutdown"


ENDING_WORDS = {
    Ending.CLOSED_BY_PEER: "the member closed the connection",
    Ending.LOGOUT: "the member logged out",
    Ending.PROTOCOL_ERROR: "the member sent something that its protocol has no answer to",
    Ending.NOT_AUTHORIZED: "the login was refused; the venue's log says why",
    Ending.LOCKED_OUT: "too many failed logins from this address; wait a minute",
    Ending.NO_SUCH_SESSION: "the session asked for is not today's; leave it blank",
    Ending.LOGIN_TIMEOUT: "no login came in time",
    Ending.IDLE: "nothing came from the member, not even a heartbeat",
    Ending.STALLED: "the member stopped reading; its messages wait for the next login",
    Ending.REPLACED: "the same login connected again",
    Ending.ALREADY_LOGGED_IN: "the login is already connected",
    Ending.TOO_MANY_CONNECTIONS: "a limit on connections was reached",
    Ending.FLOODING: "the login sent far more than its rate; wait, then send less",
    Ending.DISK_SHARE: "the login has used its share of the venue's disk for today",
    Ending.END_OF_DAY: "the trading day ended; log in again for the next",
    Ending.OPERATOR: "the operator dropped the connection",
    Ending.FAULT: "the operator cut the link without a word, to test the member's recovery",
    Ending.UNAVAILABLE: "the venue cannot take orders now",
    Ending.SHUTDOWN: "the venue is stopping",
}
