using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Commands;

/// <summary>Kinds of option that several commands take. Each is checked before any file is read.</summary>
internal static class Flags
{
    public static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<string[]> Many(string name, string value, string description) =>
        new(name) { HelpName = value, Description = $"{description}; repeatable." };

    public static Option<string> RollUp() =>
        Choice(
            "--roll-up",
            "Report longer periods, with actuals filling the part already past.",
            Frequency.Week,
            Frequency.Month,
            Frequency.Quarter,
            Frequency.Year
        );

    /// <summary>A whole number from 1 up.</summary>
    public static Option<int?> Count(string name, string value, string description, int most = int.MaxValue) =>
        Bounded(
            name,
            value,
            description,
            1,
            most,
            most == int.MaxValue
                ? "a whole number, 1 or more"
                : FormattableString.Invariant($"a whole number from 1 to the limit of {most:N0}")
        );

    /// <summary>A number written with a decimal point, whatever the locale.</summary>
    public static Option<double?> Number(string name, string value, string description, double least, double most) =>
        Bounded(
            name,
            value,
            description,
            least,
            most,
            FormattableString.Invariant($"a number from {least} to {most}, with a decimal point")
        );

    public static Option<string> Choice<T>(string name, string description, params T[] among)
        where T : struct, Enum =>
        new Option<string>(name) { Description = description }.AcceptOnlyFromAmong([
            .. (among.Length > 0 ? among : Enum.GetValues<T>()).Select(Spell),
        ]);

    public static T? Chosen<T>(ParseResult parsed, Option<string> option)
        where T : struct, Enum =>
        parsed.GetValue(option) is { } text ? Enum.GetValues<T>().First(value => Spell(value) == text) : null;

    private static string Spell<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private static Option<T?> Bounded<T>(string name, string value, string description, T least, T most, string wanted)
        where T : struct, System.Numerics.INumber<T> =>
        new(name)
        {
            HelpName = value,
            Description = description,
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                if (
                    T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                    && number >= least
                    && number <= most
                )
                    return number;
                result.AddError($"{name} cannot be \"{text}\". Give {wanted}.");
                return null;
            },
        };
}
