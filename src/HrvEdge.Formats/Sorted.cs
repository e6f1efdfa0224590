namespace HrvEdge.Formats;

internal static class Sorted
{
    /// <summary>How many items pass a test, where all that pass come before all that fail.</summary>
    public static int CountWhile<T>(IReadOnlyList<T> items, Func<T, bool> test)
    {
        (int low, int high) = (0, items.Count);
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = test(items[middle]) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
