// @ts-check

/**
 * @typedef {object} Preferences
 * @property {boolean} dark
 * @property {boolean} presenting
 * @property {string} decimalMark
 * @property {string} groupMark
 * @property {number[]} groupSizes
 * @property {number} utcOffset In minutes.
 */

// A classic script, so that it sets the theme before the first paint.
(() => {
  /**
   * Storage can be switched off, and then a preference lasts until the page is closed.
   * @template T
   * @param {() => T} use
   * @returns {T | null}
   */
  function stored(use) {
    try {
      return use();
    } catch {
      return null;
    }
  }

  /** @param {boolean} dark */
  function applyTheme(dark) {
    document.documentElement.dataset.theme = dark ? "dark" : "light";
    document.dispatchEvent(new Event("themechange"));
  }

  const theme = stored(() => localStorage.getItem("theme"));
  applyTheme(theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches);

  const preferences = {
    /** @returns {Preferences} */
    read() {
      const format =
        stored(() => new Intl.NumberFormat(navigator.language, { numberingSystem: "latn" })) ??
        new Intl.NumberFormat("en");
      const parts = format.formatToParts(123456789.5);
      /** @param {string} type */
      const of = (type) => parts.filter((part) => part.type === type).map((part) => part.value);
      const fullGroups = of("integer").slice(1);
      return {
        dark: document.documentElement.dataset.theme === "dark",
        presenting: stored(() => localStorage.getItem("presenting")) === "true",
        decimalMark: of("decimal")[0] ?? ".",
        groupMark: of("group")[0] ?? "",
        groupSizes: fullGroups.map((digits) => digits.length).reverse(),
        utcOffset: -new Date().getTimezoneOffset(),
      };
    },

    /** @param {boolean} dark */
    setDark(dark) {
      stored(() => localStorage.setItem("theme", dark ? "dark" : "light"));
      applyTheme(dark);
    },

    /** @param {boolean} presenting */
    setPresenting(presenting) {
      stored(() => localStorage.setItem("presenting", String(presenting)));
    },
  };

  Object.assign(window, { preferences });
})();
