namespace ForecastDashboard.App.Components.Frame;

internal static class PowerQuery
{
    /// <summary>
    /// A query, in M, that loads the facts. It names no key column, so it outlasts a change of structure. It guesses no
    /// type, so account 0100 stays "0100", and it reads numbers and dates alike in every locale.
    /// </summary>
    /// <param name="address">Escaped as a URL is, so that it holds nothing that would end M's text.</param>
    public static string For(string address) =>
        $$$"""
            let
                Address = "{{{address}}}",
                Source = Csv.Document(Web.Contents(Address), [Encoding = 65001, QuoteStyle = QuoteStyle.Csv]),
                Headed = Table.PromoteHeaders(Source),
                // A name that could pass for a formula arrives behind an apostrophe.
                IsGuarded = (name) => Text.StartsWith(name, "'")
                    and List.Contains({"=", "+", "-", "@"}, Text.Start(Text.TrimStart(name, "'"), 1)),
                Plain = (name) => if IsGuarded(name) then Text.Range(name, 1) else name,
                Texts = Table.TransformColumns(Headed,
                    List.Transform(Table.ColumnNames(Headed), each {_, Plain, type text})),
                Facts = Table.TransformColumnTypes(Texts, {
                    {"date", type date}, {"value", type number}, {"sign", type number}, {"signed", type number},
                    {"order", Int64.Type}, {"line_order", Int64.Type}}, "en-US")
            in
                Facts
            """;
}
