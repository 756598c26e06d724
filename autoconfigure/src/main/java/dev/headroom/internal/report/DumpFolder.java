package dev.headroom.internal.report;

import dev.headroom.Headroom;
import dev.headroom.internal.Words;
import java.io.IOException;
import java.io.UncheckedIOException;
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
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * The folder of heap dumps. To stay within the limit it deletes only what this instance wrote. Finished dumps of earlier
 * runs count towards the limit, so a crash loop cannot fill the disk.
 */
public final class DumpFolder {

    private static final Log logger = LogFactory.getLog(Headroom.class);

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
        removeUnfinished();
        written.removeIf(dump -> !dump.equals(Written.of(dump.file())));
        long others = dumps() - written.size();
        if (others >= keep) {
            throw new IOException(folder + " has " + others + " dumps of other runs, and headroom.heap-dump.keep is "
                    + keep + ". Remove some.");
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
        try (ScratchFolder scratch = ScratchFolder.createIn(folder)) {
            Path partial = scratch.resolve(name);
            dumper.dump(partial);
            restrict(partial, posix, "rw-------");
            return Files.move(partial, folder.resolve(name));
        }
    }

    /** Removes what killed processes had begun to write. It cannot be opened, but still holds the heap's secrets. */
    public void removeUnfinished() {
        if (!Files.isDirectory(folder)) {
            return;
        }
        try (Stream<Path> files = Files.list(folder)) {
            files.filter(ScratchFolder::isOne).forEach(DumpFolder::removeIfAbandoned);
        } catch (IOException | UncheckedIOException ex) {
            logger.warn("Headroom could not look for unfinished heap dumps: " + Words.quoted(ex.toString()));
        }
    }

    private static void removeIfAbandoned(Path scratch) {
        String name = Words.quoted(scratch.toString());
        try {
            if (ScratchFolder.removeIfAbandoned(scratch)) {
                logger.info("Headroom removed " + name + ", which held a heap dump that was cut short.");
            }
        } catch (IOException ex) {
            logger.warn("Headroom could not remove the unfinished heap dump in " + name + ": "
                    + Words.quoted(ex.toString()) + ". It may hold secrets, so remove it yourself.");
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

    /** A private folder that is still there holds what another process is writing, or what could not be removed. */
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
