namespace ForecastDashboard.Engine.Numerics;

/// <summary>A sparse matrix in compressed rows.</summary>
internal sealed class SparseRows(int columns, int[] starts, int[] indices, double[] values)
{
    public int Rows => starts.Length - 1;

    public int Columns => columns;

    public int Count => indices.Length;

    public ReadOnlySpan<int> Indices(int row) => indices.AsSpan(starts[row], starts[row + 1] - starts[row]);

    public ReadOnlySpan<double> Values(int row) => values.AsSpan(starts[row], starts[row + 1] - starts[row]);

    public double Dot(int row, ReadOnlySpan<double> vector)
    {
        var sum = 0.0;
        for (var p = starts[row]; p < starts[row + 1]; p++)
            sum += values[p] * vector[indices[p]];
        return sum;
    }

    /// <summary>The transpose, with each row's indices in rising order.</summary>
    public SparseRows Transpose()
    {
        var newStarts = new int[columns + 1];
        foreach (var index in indices)
            newStarts[index + 1]++;
        for (var j = 0; j < columns; j++)
            newStarts[j + 1] += newStarts[j];

        var next = newStarts[..^1];
        var newIndices = new int[Count];
        var newValues = new double[Count];
        for (var row = 0; row < Rows; row++)
        {
            for (var p = starts[row]; p < starts[row + 1]; p++)
            {
                var q = next[indices[p]]++;
                newIndices[q] = row;
                newValues[q] = values[p];
            }
        }

        return new SparseRows(Rows, newStarts, newIndices, newValues);
    }

    internal sealed class Builder(int columns)
    {
        private readonly List<int> _starts = [0];
        private readonly List<int> _indices = [];
        private readonly List<double> _values = [];

        public void Add(int column, double value)
        {
            _indices.Add(column);
            _values.Add(value);
        }

        /// <summary>Adds a multiple of another matrix's row, moved <paramref name="shift"/> columns along.</summary>
        public void Add(SparseRows source, int row, double factor = 1, int shift = 0)
        {
            var from = source.Indices(row);
            var weights = source.Values(row);
            for (var p = 0; p < from.Length; p++)
                Add(from[p] + shift, factor * weights[p]);
        }

        public void EndRow() => _starts.Add(_indices.Count);

        public SparseRows Build() => new(columns, [.. _starts], [.. _indices], [.. _values]);
    }
}
