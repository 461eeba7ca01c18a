namespace ForecastDashboard.Engine.Numerics;

/// <summary>A dense table stored by rows. Throughout the engine a row is a series.</summary>
internal sealed class Matrix(int rows, int columns, double[] values)
{
    public Matrix(int rows, int columns)
        : this(rows, columns, new double[checked(rows * columns)]) { }

    public int Rows => rows;

    public int Columns => columns;

    public double[] Values => values;

    public ref double this[int row, int column] => ref values[(row * columns) + column];

    public static Matrix FromRows(int rows, int columns, Func<int, double[]> row)
    {
        var matrix = new Matrix(rows, columns);
        for (var i = 0; i < rows; i++)
            row(i).AsSpan(0, columns).CopyTo(matrix.Row(i));
        return matrix;
    }

    public Span<double> Row(int row) => values.AsSpan(row * columns, columns);

    public Matrix Copy() => new(rows, columns, (double[])values.Clone());

    public double[] Column(int column)
    {
        var copy = new double[rows];
        for (var i = 0; i < rows; i++)
            copy[i] = this[i, column];
        return copy;
    }

    public void SetColumn(int column, ReadOnlySpan<double> source)
    {
        for (var i = 0; i < rows; i++)
            this[i, column] = source[i];
    }

    public Matrix Transposed()
    {
        var transposed = new Matrix(columns, rows);
        for (var i = 0; i < rows; i++)
            transposed.SetColumn(i, Row(i));
        return transposed;
    }

    /// <summary>A copy of a run of columns.</summary>
    public Matrix Slice(int first, int count)
    {
        var slice = new Matrix(rows, count);
        for (var i = 0; i < rows; i++)
            Row(i).Slice(first, count).CopyTo(slice.Row(i));
        return slice;
    }
}
