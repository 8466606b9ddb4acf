/** The fields that a product has both when it is read and when it is written. Each function takes their schema. */

export function productTexts<Text>(text: Text) {
  return {
    /** The manufacturer's part number. */
    modelNumber: text,
    /** The barcode: EAN, UPC or ISBN. */
    gtin: text,
    /** A path among the shop's images, such as `product/mug.jpg`. `uploadImage()` uploads one, and `allImages` has URLs. */
    mainPicture: text,
    /** The alternative text of `mainPicture`. */
    imageAlt: text,
  };
}

export function productMeasures<Decimal>(decimal: Decimal) {
  return {
    /** What the shop paid for one piece. Buyers never see it. */
    cost: decimal,
    /** What `price` is multiplied by: 1 for no change. */
    multiplier: decimal,
    /** In `volumeUnit`. */
    width: decimal,
    /** In `volumeUnit`. */
    height: decimal,
    /** In `volumeUnit`. */
    length: decimal,
    /** In `weightUnit`. */
    weight: decimal,
  };
}

export function productCounts<Count>(count: Count) {
  return {
    /** 0 is disabled, 1 enabled and 2 discontinued. A new product is enabled unless it says otherwise. */
    status: count,
    /** Not the stock: that is the sum of `stock1` to `stock4`. */
    quantity: count,
    /** Pieces in the first warehouse, which most shops use alone. Negative when oversold. A write sets it outright. */
    stock1: count,
    /** Pieces in the second warehouse. */
    stock2: count,
    /** Pieces in the third warehouse. */
    stock3: count,
    /** Pieces in the fourth warehouse. */
    stock4: count,
    /** The fewest pieces that one order can have. */
    minimalOrderNumber: count,
    /** The most pieces that one order can have; 0 for no limit. */
    maximalOrderNumber: count,
    /** Its place in lists that the shop orders by hand. */
    sortOrder: count,
  };
}

export function productFlags<Flag>(flag: Flag) {
  return {
    /** Whether it can be put in the cart. It is shown either way. */
    orderable: flag,
    /** Keeps `multiplier` from the shop's automatic multipliers. */
    multiplierLock: flag,
    /** Whether orders lower its stock. */
    subtractStock: flag,
    /** Whether the shop delivers it; not whether it has been sent. */
    shipped: flag,
    /** Whether it is sold only in multiples of `minimalOrderNumber`. */
    minimalOrderNumberMultiply: flag,
    /** Whether it is delivered without a fee. */
    freeShipping: flag,
    /** Whether it stores data, for which an invoice needs a code. */
    durableMediaDevice: flag,
  };
}

export function productLinks<Link>(link: Link) {
  return {
    /** Decides the gross price: a row of `taxClasses`. */
    taxClass: link,
    /** Decides which attributes it has: a row of `productClasses`. */
    productClass: link,
    /** The unit of its width, height and length: a row of `lengthClasses`. */
    volumeUnit: link,
    /** A row of `weightClasses`. */
    weightUnit: link,
    /** What buyers are told when it is sold out: a row of `stockStatuses`. */
    noStockStatus: link,
    /** What buyers are told when it is in stock. */
    inStockStatus: link,
    /** What buyers are told when only the first warehouse has it. */
    onlyStock1Status: link,
    /** What buyers are told when only the second warehouse has it. */
    onlyStock2Status: link,
    /** What buyers are told when only the third warehouse has it. */
    onlyStock3Status: link,
    /** What buyers are told when only the fourth warehouse has it. */
    onlyStock4Status: link,
  };
}

export function descriptionTexts<Text>(text: Text) {
  return {
    /** The product's name in this language. It may be HTML-escaped. */
    name: text,
    /** HTML, for lists and the top of the product's page. */
    shortDescription: text,
    /** HTML. */
    description: text,
    /** The page's title for search engines. */
    metaTitle: text,
    /** With commas between them. */
    metaKeywords: text,
    /** The page's summary for search engines. */
    metaDescription: text,
    /** Free text about its properties, apart from the attributes. */
    parameters: text,
    /** The word for what it is packed in. */
    packagingUnit: text,
    /** The word for one piece, such as `db`. */
    measurementUnit: text,
    /** The heading of `customContent`. */
    customContentTitle: text,
    /** HTML, for a further section of the product's page. */
    customContent: text,
    /** The markup that embeds a video. */
    videoCode: text,
  };
}

export function specialLimits<Count>(count: Count) {
  return {
    /** Decides between special prices that apply at once. A product of the day has -1. */
    priority: count,
    /** The fewest pieces that it applies to; 0 for no limit. */
    minQuantity: count,
    /** The most pieces that it applies to; 0 for no limit. */
    maxQuantity: count,
  };
}
