package dev.headroom.internal.jvm;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The folder of a memory cgroup.
 *
 * @param top whether it is the highest one visible, above which cgroup v1 may still report a limit
 */
record Cgroup(Path folder, boolean v2, boolean top) {

    /** Returns this process's cgroup and its visible ancestors, or nothing where there are no cgroups. */
    static List<Cgroup> ofThisProcess(Path root) {
        String v1 = null;
        String v2 = null;
        for (String line : SystemMemoryFiles.lines(root.resolve("proc/self/cgroup"))) {
            String[] fields = line.split(":", 3);
            if (fields.length == 3 && names(fields[1], "memory")) {
                v1 = fields[2];
            } else if (fields.length == 3 && fields[1].isEmpty()) {
                v2 = fields[2];
            }
        }
        // Where both are mounted, the memory controller belongs to v1.
        return v1 != null ? mounted(root, v1, false) : v2 != null ? mounted(root, v2, true) : List.of();
    }

    private static List<Cgroup> mounted(Path root, String path, boolean v2) {
        for (String line : SystemMemoryFiles.lines(root.resolve("proc/self/mountinfo"))) {
            List<String> fields = List.of(line.split(" "));
            int dash = fields.indexOf("-");
            if (dash < 5 || fields.size() < dash + 4) {
                continue;
            }
            String type = fields.get(dash + 1);
            if (v2 ? type.equals("cgroup2") : type.equals("cgroup") && names(fields.get(dash + 3), "memory")) {
                // A container often mounts only its own part of the tree.
                String part = fields.get(3).equals("/") ? "" : fields.get(3);
                String below = (path + "/").startsWith(part + "/") ? path.substring(part.length()) : "";
                return ancestors(root.resolve(fields.get(4).substring(1)), below, v2);
            }
        }
        return List.of();
    }

    private static List<Cgroup> ancestors(Path mount, String below, boolean v2) {
        List<Cgroup> cgroups = new ArrayList<>(List.of(new Cgroup(mount, v2, true)));
        Path folder = mount;
        for (String name : below.split("/")) {
            if (name.equals("..")) {
                break;
            }
            if (!name.isEmpty()) {
                folder = folder.resolve(name);
                cgroups.add(new Cgroup(folder, v2, false));
            }
        }
        return cgroups;
    }

    private static boolean names(String list, String controller) {
        return List.of(list.split(",")).contains(controller);
    }
}
