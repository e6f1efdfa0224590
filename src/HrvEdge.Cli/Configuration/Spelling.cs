namespace HrvEdge.Cli.Configuration;

internal static class Spelling
{
    /// <summary>The name that a word is most likely a slip for, if any is near enough.</summary>
    public static string? Nearest(string word, IEnumerable<string> names)
    {
        word = Plain(word);
        return names
            .Select(name => (Name: name, Slips: Distance(word, Plain(name))))
            .Where(near => near.Slips <= Math.Max(1, word.Length / 3)
                || (word.Length > 3 && (Plain(near.Name).Contains(word) || word.Contains(Plain(near.Name)))))
            .OrderBy(near => near.Slips)
            .Select(near => near.Name)
            .FirstOrDefault();
    }

    private static string Plain(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit).Take(64)).ToLowerInvariant();

    // Insertions, deletions, changes, and swaps of neighbours.
    private static int Distance(string a, string b)
    {
        int[,] slips = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                slips[i, j] = i == 0 || j == 0 ? i + j : Math.Min(
                    Math.Min(slips[i - 1, j], slips[i, j - 1]) + 1,
                    slips[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    slips[i, j] = Math.Min(slips[i, j], slips[i - 2, j - 2] + 1);
                }
            }
        }

        return slips[a.Length, b.Length];
    }
}
