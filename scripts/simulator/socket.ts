type Exchange = (sent: Uint8Array) => Promise<Uint8Array>;

/** What `connect()` gives, for a peer that answers one message and closes. */
export function simulatedSocket(exchange: Exchange): object {
  const { readable, writable: reply } = new TransformStream<Uint8Array, Uint8Array>();
  const peer = reply.getWriter();
  const answer = (sent: Uint8Array) =>
    exchange(sent)
      .then((bytes) => Promise.all([peer.write(bytes), peer.close()]))
      .catch((error) => peer.abort(error).catch(() => {}));
  return {
    readable,
    writable: new WritableStream<Uint8Array>({ write: (sent) => void answer(sent) }),
    opened: Promise.resolve({}),
    closed: peer.closed,
    close: async () => {},
  };
}
