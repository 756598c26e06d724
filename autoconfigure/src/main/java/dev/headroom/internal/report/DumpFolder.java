package dev.headroom.internal.report;

import dev.headroom.internal.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The folder of heap dumps. To stay within the limit it deletes only what this instance wrote. Dumps of earlier runs
 * count towards the limit, so a crash loop cannot fill the disk.
 */
public final class DumpFolder {

    /** A dump spends eight bytes on each reference and more on each object, so it can be larger than the heap. */
    private static final int GROWTH = 2;

    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss-SSS", Locale.ROOT).withZone(ZoneOffset.UTC);

    private final Path folder;
    private final int keep;
    private final Dumper dumper;
    private final Deque<Written> written = new ArrayDeque<>();

    public DumpFolder(Path folder, int keep, Dumper dumper) {
        this.folder = folder.toAbsolutePath();
        this.keep = keep;
        this.dumper = dumper;
    }

    Path write(long heapUsed) throws IOException {
        boolean posix = folder.getFileSystem().supportedFileAttributeViews().contains("posix");
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
            restrict(folder, posix, "rwx------");
        }
        written.removeIf(dump -> !dump.equals(Written.of(dump.file())));
        long others = dumps() - written.size();
        if (others >= keep) {
            throw new IOException(folder + " has " + others + " dumps of other runs, and headroom.heap-dump.keep is "
                    + keep + ". Remove some. Unfinished ones are in folders named .headroom-*.");
        }
        long free = Files.getFileStore(folder).getUsableSpace();
        if (free / GROWTH < heapUsed) {
            throw new IOException(folder + " has " + Words.megabytes(free) + " free, and a dump may need "
                    + Words.megabytes(GROWTH * heapUsed));
        }
        Path file = dump(posix);
        written.addLast(Written.of(file));
        while (written.size() + others > keep) {
            Files.deleteIfExists(written.removeFirst().file());
        }
        return file;
    }

    /** Writes in a private folder first, so that no one else can open the file and a failure leaves nothing. */
    private Path dump(boolean posix) throws IOException {
        String name = "headroom-" + STAMP.format(Instant.now()) + "-"
                + ProcessHandle.current().pid() + ".hprof";
        Path scratch = Files.createTempDirectory(folder, ".headroom-");
        Path partial = scratch.resolve(name);
        try {
            dumper.dump(partial);
            restrict(partial, posix, "rw-------");
            return Files.move(partial, folder.resolve(name));
        } finally {
            Files.deleteIfExists(partial);
            Files.deleteIfExists(scratch);
        }
    }

    private static void restrict(Path path, boolean posix, String permissions) throws IOException {
        if (posix) {
            Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(permissions));
            return;
        }
        AclFileAttributeView acl = Files.getFileAttributeView(path, AclFileAttributeView.class);
        if (acl != null) {
            acl.setAcl(List.of(AclEntry.newBuilder()
                    .setType(AclEntryType.ALLOW)
                    .setPrincipal(acl.getOwner())
                    .setPermissions(AclEntryPermission.values())
                    .build()));
        }
    }

    /** A private folder that is still there holds what a killed process had written, or what another is writing. */
    private long dumps() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(
                            file -> file.getFileName().toString().matches("headroom-[0-9-]+\\.hprof|\\.headroom-\\d+"))
                    .count();
        }
    }

    /** Writes the heap to a new file. */
    public interface Dumper {
        void dump(Path file) throws IOException;
    }

    /** Tells a dump from a file that has since taken its name. */
    private record Written(Path file, long size, long modified) {

        static Written of(Path file) {
            return new Written(file, file.toFile().length(), file.toFile().lastModified());
        }
    }
}
