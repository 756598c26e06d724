package dev.headroom.benchmarks;

import java.util.Locale;
import java.util.Map;

/** Draws Headroom's goodput against its reference, as bars. */
final class Chart {

    private static final int LEFT = 90;
    private static final int TOP = 56;
    private static final int ROW = 24;
    private static final int FULL = 360;

    private Chart() {}

    static String of(Map<String, Double> ratios) {
        StringBuilder bars = new StringBuilder();
        int y = TOP;
        for (Map.Entry<String, Double> row : ratios.entrySet()) {
            bars.append(String.format(
                    Locale.ROOT,
                    """
                    <text x="%d" y="%d" text-anchor="end">%s</text>
                    <rect x="%d" y="%d" width="%.0f" height="16" fill="%s"/>
                    <text x="%d" y="%2$d" fill="#fff">%.0f%%</text>
                    """,
                    LEFT - 8,
                    y + 13,
                    row.getKey(),
                    LEFT,
                    y,
                    FULL * row.getValue(),
                    Loads.named(row.getKey()).healthy() ? "#1d7a46" : "#2f6fb5",
                    LEFT + 6,
                    100 * row.getValue()));
            y += ROW;
        }
        return String.format(Locale.ROOT, """
                <svg xmlns="http://www.w3.org/2000/svg" width="680" height="%d" font-family="sans-serif" font-size="13">
                <rect width="100%%" height="100%%" fill="#fff"/>
                <text x="12" y="22" font-weight="bold">Goodput of Headroom on default settings</text>
                <text x="12" y="41">Green: against no guard. Blue: against the best bulkhead that survived. The line is 100%%.</text>
                %s<path d="M%d %dV%d" stroke="#222" stroke-dasharray="4 3"/>
                </svg>
                """, y + 8, bars, LEFT + FULL, TOP - 4, y);
    }
}
