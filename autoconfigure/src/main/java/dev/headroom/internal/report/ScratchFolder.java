package dev.headroom.internal.report;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * The private folder in which a dump is written. Its writer holds a file lock, which the operating system releases when
 * the process dies. That tells a dump that was cut short from one that another instance is still writing.
 */
final class ScratchFolder implements Closeable {

    private static final String PREFIX = ".headroom-";
    private static final String LOCK = "headroom-lock";

    private final Path path;
    private final FileChannel lock;

    private ScratchFolder(Path path) throws IOException {
        this.path = path;
        this.lock = FileChannel.open(
                path.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
    }

    static ScratchFolder createIn(Path parent) throws IOException {
        ScratchFolder scratch = new ScratchFolder(Files.createTempDirectory(parent, PREFIX));
        // Where the file system has no locks, the dump is still written. No one can take the lock to remove it either.
        scratch.tryLock();
        return scratch;
    }

    static boolean isOne(Path path) {
        return path.getFileName().toString().matches("\\.headroom-\\d+")
                && Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS);
    }

    /** Returns whether the folder had no writer, and is now gone. */
    static boolean removeIfAbandoned(Path path) throws IOException {
        ScratchFolder scratch = new ScratchFolder(path);
        if (!scratch.tryLock()) {
            scratch.lock.close();
            return false;
        }
        scratch.close();
        return true;
    }

    private boolean tryLock() {
        try {
            return lock.tryLock() != null;
        } catch (IOException | OverlappingFileLockException ex) {
            return false;
        }
    }

    Path resolve(String name) {
        return path.resolve(name);
    }

    /** Deletes the folder with the dump, and with the parts in which a newer JVM writes it. */
    @Override
    public void close() throws IOException {
        lock.close();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(path, "headroom-*")) {
            for (Path file : files) {
                Files.deleteIfExists(file);
            }
        }
        Files.deleteIfExists(path);
    }
}
