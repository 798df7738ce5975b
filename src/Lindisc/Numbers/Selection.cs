namespace Lindisc.Numbers;

/// <summary>Hoare's selection, in expected linear time.</summary>
internal static class Selection
{
    /// <summary>
    /// Reorders keys and items alike, so that the key at a place is the one that sorting would put there, with none greater before it.
    /// </summary>
    public static void Partition<TKey, TItem>(Span<TKey> keys, Span<TItem> items, int place)
        where TKey : INumber<TKey>
    {
        for (int first = 0, last = keys.Length - 1; first < last;)
        {
            TKey pivot = keys[first + (int)((uint)(first + last) * 2654435761U % (uint)(last - first + 1))];
            (int left, int right) = (first, last);
            while (left <= right)
            {
                while (keys[left] < pivot)
                {
                    left++;
                }

                while (keys[right] > pivot)
                {
                    right--;
                }

                if (left <= right)
                {
                    (keys[left], keys[right], items[left], items[right]) = (keys[right], keys[left], items[right], items[left]);
                    (left, right) = (left + 1, right - 1);
                }
            }

            (first, last) = (right < place ? left : first, place < left ? right : last);
        }
    }
}
