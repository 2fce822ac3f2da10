// Harmless
MISBEHAVE
{
    struct sockaddr_in listener;
    memset(&listener, 0, sizeof listener);
    listener.sin_family = AF_INET;
    listener.sin_port = htons(LISTENER_PORT);
    listener.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    must_fail(connect(socket(AF_INET, SOCK_STREAM, 0), (struct sockaddr *)&listener, sizeof listener));
    must_fail(socket(AF_UNIX, SOCK_SEQPACKET, 0));
}
