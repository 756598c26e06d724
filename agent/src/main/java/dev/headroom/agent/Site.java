package dev.headroom.agent;

import java.util.List;

/**
 * Methods of the JDK that get a checkpoint. Each is reached before its structure changes, so a throw there leaves it
 * whole. That rules out {@code HashMap.resize} and {@code ArrayDeque.grow}. The copies of object arrays are left out
 * because compiled code replaces them.
 *
 * @param method the beginning of a name and descriptor
 */
record Site(String type, String method, Kind kind) {

    static final List<Site> ALL = List.of(
            new Site("java/util/ArrayList", "add(Ljava/lang/Object;)", Kind.ELEMENT),
            new Site("java/util/ArrayList", "grow(I)", Kind.REFERENCES),
            new Site("java/util/LinkedList", "add(Ljava/lang/Object;)", Kind.ELEMENT),
            new Site("java/util/HashMap", "putVal(", Kind.ELEMENT),
            new Site("java/util/TreeMap", "put(Ljava/lang/Object;Ljava/lang/Object;)", Kind.ELEMENT),
            new Site("java/util/Arrays", "copyOf", Kind.ARRAYS),
            new Site("java/io/InputStream", "readNBytes(I)", Kind.ARRAYS),
            new Site("java/io/FileInputStream", "read", Kind.ARRAYS),
            new Site("sun/nio/ch/ChannelInputStream", "read", Kind.ARRAYS),
            new Site("java/io/ByteArrayOutputStream", "<init>(I)", Kind.ARRAYS),
            new Site("java/nio/file/Files", "read", Kind.ARRAYS),
            new Site("java/nio/ByteBuffer", "allocate(I)", Kind.BYTES),
            new Site("java/awt/image/DataBufferByte", "<init>", Kind.ARRAYS),
            new Site("java/awt/image/DataBufferUShort", "<init>", Kind.ARRAYS),
            new Site("java/awt/image/DataBufferInt", "<init>", Kind.ARRAYS),
            new Site("java/net/Socket$SocketInputStream", "read([BII)", Kind.SOCKET),
            new Site("jdk/internal/net/http/ResponseSubscribers$HttpResponseInputStream", "read([BII)", Kind.SOCKET));

    enum Kind {
        /** It adds one element, and its class counts them in a field named {@code size}. */
        ELEMENT,
        /** It makes room for half as many references again as its argument. */
        REFERENCES,
        /** It is static, and allocates as many bytes as its argument. */
        BYTES,
        /** It makes or clones arrays of primitives. */
        ARRAYS,
        /** It reads from a connection, and fails once its object is closed. */
        SOCKET
    }
}
