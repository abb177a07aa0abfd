package xlsim.cfg.finding;

import java.util.Collection;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds the word that was probably meant. */
public final class Spelling {
    private static final int LONGEST_WORD = 64;

    private Spelling() {}

    /** The nearest of some words, whatever their case, or null if none is near for a word of this length. */
    public static @Nullable String nearest(String given, Collection<String> words) {
        if (given.isEmpty() || given.length() > LONGEST_WORD) {
            return null;
        }
        String lower = given.toLowerCase(Locale.ROOT);
        int allowed = given.length() < 6 ? 1 : 2;
        String best = null;
        for (String word : words) {
            int distance = Math.abs(word.length() - lower.length()) > allowed
                    ? allowed + 1
                    : distance(lower, word.toLowerCase(Locale.ROOT));
            if (distance <= allowed && distance < lower.length()) {
                best = word;
                allowed = distance - 1;
            }
        }
        return best;
    }

    /** How many insertions, deletions, changes and swaps of neighbours turn one word into another. */
    private static int distance(String from, String to) {
        int[][] cost = new int[from.length() + 1][to.length() + 1];
        for (int i = 0; i <= from.length(); i++) {
            for (int j = 0; j <= to.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int change = cost[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(change, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[from.length()][to.length()];
    }
}
