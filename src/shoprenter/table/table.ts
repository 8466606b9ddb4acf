import { once } from '../../core/once.js';
import type { Facts } from './facts.js';

const ALL = 'create update delete';
/** A relation has nothing to change. */
const RELATION = 'create delete';
const STAMPS = 'dateCreated~ dateUpdated~';
const PRIORITY = 'HIDDEN NORMAL IMPORTANT';
const ORDER_CONTACT = 'invoicePrefix firstname lastname phone fax email taxNumber comment ip pickPackPontShopCode';
const ORDER_SHIPPING =
  'shippingFirstname shippingLastname shippingCompany shippingAddress1 shippingAddress2 shippingCity shippingPostcode shippingCountryName shippingZoneName shippingAddressFormat shippingMethodName shippingMethodLocalizedName~ shippingMethodTaxName shippingMethodExtension shippingReceivingPointId';
const ORDER_PAYMENT =
  'paymentFirstname paymentLastname paymentCompany paymentAddress1 paymentAddress2 paymentCity paymentPostcode paymentCountryName paymentZoneName paymentAddressFormat paymentMethodName paymentMethodCode paymentMethodTaxName';

/**
 * Every resource of the API, by its path. The facts are from Shoprenter/sr-api-docs; where its lists of fields and its
 * examples disagree, the examples win. Fields that only link to another list are left out, and stay on the rows untyped.
 */
// biome-ignore format: a few lines for each resource read better than a line for each fact
export const table = once(() => ({
  // Products
  productExtend: { scope: 'product.product', declared: true },
  products: { scope: 'product.product', writes: ALL, numbered: true, filters: 'innerId sku createdAt updatedAt parentProductId',
    text: 'sku! modelNumber gtin mainPicture imageAlt', decimal: 'price cost multiplier width height length weight',
    number: 'status quantity stock1 stock2 stock3 stock4 minimalOrderNumber maximalOrderNumber sortOrder', numberOrNull: 'loyaltyPoints',
    flag: 'orderable multiplierLock subtractStock shipped minimalOrderNumberMultiply freeShipping durableMediaDevice',
    date: `availableDate ${STAMPS}`, parent: 'parentProduct', json: 'allImages~',
    link: 'taxClass productClass manufacturer volumeUnit weightUnit noStockStatus inStockStatus onlyStock1Status onlyStock2Status onlyStock3Status onlyStock4Status' },
  productDescriptions: { scope: 'product.product', writes: ALL, filters: 'productId languageId name', date: STAMPS, link: 'product! language!',
    text: 'name metaTitle metaKeywords metaDescription shortDescription description customContentTitle customContent parameters packagingUnit measurementUnit videoCode' },
  productImages: { scope: 'product.product', writes: ALL, filters: 'productId imagePath', text: 'imagePath! imageAlt', number: 'sortOrder', link: 'product!' },
  productSpecials: { scope: 'product.product', writes: ALL, filters: 'productId', resend: 'product', link: 'product! customerGroup',
    decimal: 'price', number: 'priority minQuantity maxQuantity maxOrderableCount', numberOrNull: 'dayOfWeek', flag: 'isLimitedDiscount',
    date: 'dateFrom dateTo dateCreated~', choice: { type: 'interval day_spec' } },
  productTags: { scope: 'product.product', writes: ALL, filters: 'productId languageId', text: 'tags!', link: 'product! language!' },
  customerGroupProductPrices: { scope: 'product.product', writes: ALL, filters: 'productId customerGroupId', decimal: 'price', link: 'product! customerGroup!' },
  priceMultipliers: { scope: 'product.priceMultiplier', writes: ALL, filters: 'priceMultiplierId',
    number: 'categoryId manufacturerId priority', decimal: 'minNetPrice maxNetPrice multiplier' },
  productCategoryRelations: { scope: 'product.product', writes: RELATION, filters: 'productId categoryId', link: 'product! category!' },
  productRelatedProductRelations: { scope: 'product.product', writes: RELATION, filters: 'productId relatedProductId', link: 'product! relatedProduct!' },
  productCollateralProductRelations: { scope: 'product.product', writes: RELATION, filters: 'productId collateralProductId', link: 'product! collateralProduct!' },
  productDocumentRelations: { scope: 'product.product', writes: ALL, filters: 'innerId', link: 'product! document!' },
  productOptions: { scope: 'product.product', writes: ALL, filters: 'productId', number: 'sortOrder', link: 'product!' },
  productOptionDescriptions: { scope: 'product.product', writes: ALL, filters: 'productOptionId languageId', text: 'name', link: 'productOption! language!' },
  productOptionValues: { scope: 'product.product', writes: ALL, filters: 'productOptionId',
    decimal: 'price', choice: { prefix: '+ -' }, number: 'sortOrder', link: 'productOption!' },
  productOptionValueDescriptions: { scope: 'product.product', writes: ALL, filters: 'productOptionValueId languageId', text: 'name', link: 'productOptionValue! language!' },
  productAddons: { scope: 'product.addon', writes: ALL, text: 'sku! name!', choice: { 'type!': 'DEPOSIT_FEE OTHER' }, decimal: 'price! taxRate',
    flag: 'required autoScaling separatedItem quantityModifiable', date: 'dateCreated~ dateModified~', link: 'taxClass' },
  productAddonProductRelations: { scope: 'product.product', writes: RELATION, filters: 'productId productAddonId', link: 'product! productAddon!' },
  productBadges: { scope: 'product.badge', writes: ALL, numbered: true, filters: 'name',
    text: 'name! validatorService~', choice: { 'badgeType~': 'manual auto' }, flag: 'custom active', number: 'sortOrder' },
  productBadgeDescriptions: { scope: 'product.badge', writes: ALL, number: 'innerId badgeId languageId!', text: 'picture! description! popupDescription' },
  productProductBadgeRelations: { scope: 'product.product', writes: RELATION, filters: 'productId producBadgetId languageId', link: 'product! productBadge! language!' },
  manufacturers: { scope: 'product.manufacturer', writes: ALL, numbered: true, filters: 'innerId name', text: 'name picture robotsMetaTag', number: 'sortOrder', date: STAMPS },
  manufacturerDescriptions: { scope: 'product.manufacturer', writes: ALL, filters: 'manufacturerId',
    text: 'description customTitle heading metaDescription metaKeywords', date: STAMPS, link: 'manufacturer! language!' },
  stockStatuses: { scope: 'product.stockStatus' },
  stockStatusDescriptions: { scope: 'product.stockStatus', filters: 'stockStatusId languageId', text: 'name color', link: 'stockStatus language' },

  // Attributes
  productClasses: { scope: 'product.attribute', writes: ALL, text: 'name! description', link: 'firstVariantParameter secondVariantParameter',
    choice: { 'firstVariantSelectType secondVariantSelectType': 'SELECT ICON LIST' } },
  productClassAttributeRelations: { scope: 'product.attribute', writes: RELATION, link: 'productClass! attribute!',
    filters: 'numberAttributeId listAttributeId textAttributeId productClassId' },
  attributeDescriptions: { scope: 'product.attribute', writes: ALL, filters: 'numberAttributeId listAttributeId textAttributeId languageId',
    text: 'name description prefix postfix', link: 'attribute! language!' },
  numberAttributes: { scope: 'product.attribute', writes: ALL, filters: 'name', text: 'name!', choice: { 'type!': 'INTEGER FLOAT', priority: PRIORITY },
    number: 'sortOrder', numberOrNull: 'defaultValue minValue maxValue precision valuePrecision', flag: 'required showIfZero showValueIfZero',
    link: 'numberAttributeWidget~' },
  numberAttributeValues: { scope: 'product.product', writes: ALL, filters: 'numberAttributeId productId', numberOrNull: 'value', link: 'product! numberAttribute!' },
  textAttributes: { scope: 'product.attribute', writes: ALL, filters: 'name', text: 'name!', number: 'sortOrder', flag: 'required translateable!',
    choice: { 'type!': 'TEXT', priority: PRIORITY, textFieldType: 'INPUT TEXTAREA TEXT_EDITOR' } },
  textAttributeValues: { scope: 'product.product', writes: ALL, filters: 'textAttributeId productId', link: 'product! textAttribute!' },
  textAttributeValueDescriptions: { scope: 'product.product', writes: ALL, filters: 'textAttributeValueId languageId', text: 'name', link: 'textAttributeValue! language' },
  listAttributes: { scope: 'product.attribute', writes: ALL, filters: 'name', text: 'name!', number: 'sortOrder', flag: 'required',
    choice: { 'type!': 'LIST', priority: PRIORITY, presentation: 'TEXT ICON' }, link: 'defaultListAttributeValue listAttributeWidget~' },
  listAttributeValues: { scope: 'product.attribute', writes: ALL, filters: 'listAttributeId', link: 'listAttribute!' },
  listAttributeValueDescriptions: { scope: 'product.attribute', writes: ALL, filters: 'listAttributeValueId languageId', text: 'name', link: 'listAttributeValue! language!' },
  productListAttributeValueRelations: { scope: 'product.product', writes: RELATION, filters: 'productId listAttributeValueId', link: 'product! listAttributeValue!' },
  numberAttributeWidgets: { scope: 'product.attribute', writes: ALL, filters: 'numberAttributeId', link: 'numberAttribute!',
    flag: 'active autoCalculateLimits displayToAllCategory', number: 'sortOrder maxNumberOfOptions',
    choice: { displayMode: 'CHECKBOX RADIO SELECT SLIDER', sortValuesBy: 'COUNT_ASC COUNT_DESC ALPHABET_ASC ALPHABET_DESC' } },
  numberAttributeWidgetLimits: { scope: 'product.attribute', writes: ALL, filters: 'numberAttributeWidgetId',
    text: 'label', numberOrNull: 'minValue maxValue', link: 'numberAttributeWidget' },
  listAttributeWidgets: { scope: 'product.attribute', writes: ALL, filters: 'listAttributeId', link: 'listAttribute',
    flag: 'active displayToAllCategory', number: 'sortOrder maxNumberOfOptions',
    choice: { displayMode: 'CHECKBOX RADIO SELECT', sortValuesBy: 'COUNT_ASC COUNT_DESC ALPHABET_ASC ALPHABET_DESC CUSTOM_ORDER_ASC' } },
  attributeWidgetDescriptions: { scope: 'product.attribute', writes: ALL, filters: 'numberAttributeWidgetId listAttributeWidgetId', text: 'label', link: 'attributeWidget! language!' },
  attributeWidgetCategoryRelations: { scope: 'product.attribute', writes: RELATION, filters: 'numberAttributeWidgetId listAttributeWidgetId', link: 'attributeWidget! category!' },

  // Categories
  categoryExtend: { scope: 'product.category', declared: true },
  categories: { scope: 'product.category', writes: ALL, numbered: true, filters: 'innerId',
    text: 'picture groupCode', number: 'sortOrder', flag: 'status productsStatus', date: STAMPS, link: 'parentCategory centralCategory' },
  categoryDescriptions: { scope: 'product.category', writes: ALL, filters: 'categoryId languageId name metaDescription', link: 'category! language!',
    text: 'name heading shortDescription description customTitle metaKeywords metaDescription robotsMetaTag footerSeoText' },
  categoryCustomerGroupRelations: { scope: 'product.category', writes: RELATION, filters: 'categoryId', link: 'category! customerGroup!' },

  // Orders
  orderExtend: { scope: 'order.order', declared: true },
  orders: { scope: 'order.order', writes: 'create update', numbered: true, dates: 'minMax', serial: 'invoiceId',
    filters: 'innerId innerIdMin orderStatusId email excludeAbandonedCart excludeStorno createdAt updatedAt shippingModeInnerId externalInfo',
    text: `${ORDER_CONTACT} ${ORDER_SHIPPING} ${ORDER_PAYMENT}`,
    decimal: 'total value shippingMethodTaxRate paymentMethodTaxRate couponTaxRate', flag: 'paymentMethodAfter', date: STAMPS, json: 'externalInfo',
    link: 'customer customerGroup shippingCountry shippingZone paymentCountry paymentZone orderStatus language currency shippingMode' },
  orderProducts: { scope: 'order.order', writes: ALL, numbered: true, filters: 'orderId', text: 'name sku modelNumber gtin',
    decimal: 'price total taxRate originalPrice width height length weight grossPrice~ originalGrossPrice~ priceCurrency~ grossPriceCurrency~ originalPriceCurrency~ originalGrossPriceCurrency~',
    number: 'stock1 stock2 stock3 stock4 productInnerId~', flag: 'subtractStock durableMediaDevice', date: STAMPS, link: 'order product', parent: 'parentProduct~' },
  orderProductOptions: { scope: 'order.order', writes: ALL, filters: 'orderProductId productOptionValueId name valueName',
    text: 'name! valueName!', decimal: 'price!', choice: { 'prefix!': '+ -' }, link: 'orderProduct! productOptionValue!' },
  orderProductAddons: { scope: 'order.order', writes: ALL, filters: 'orderId', text: 'name! sku!', choice: { type: 'DEPOSIT_FEE OTHER' },
    decimal: 'price! total! taxRate', number: 'innerId~ quantity! orderInnerId productInnerId productAddonInnerId',
    date: 'dateCreated~ dateModified~', link: 'order~ product~ productAddon~ taxClass' },
  orderTotals: { scope: 'order.order', writes: ALL, filters: 'orderId', text: 'name valueText key description', decimal: 'value', number: 'sortOrder', date: STAMPS, link: 'order',
    choice: { type: 'SUB_TOTAL TAX SUB_TOTAL_WITH_TAX SHIPPING PAYMENT COUPON TOTAL LOYALTYPOINTS_TO_GET LOYALTYPOINTS_TO_USE' } },
  orderInvoices: { scope: 'order.order', writes: ALL, number: 'innerId~', text: 'invoiceId! invoicePath!', date: `${STAMPS} dateModified~`, link: 'order!',
    choice: { 'invoiceType!': 'einvoice normal proforma storno correction' } },
  orderCreditCards: { number: 'innerId', text: 'transactionId licenceNumber bankResponseCode bankResponse', date: 'date', link: 'order' },
  orderHistories: { scope: 'order.order', declared: true },
  orderStatuses: { scope: 'order.status', declared: true },
  orderStatusDescriptions: { scope: 'order.status', declared: true },
  // The docs give this one resource two paths.
  reloadUrl: { scope: 'order.reorderLink', declared: true },
  reloadOrderUrls: { scope: 'order.reorderLink', declared: true },

  // Customers and marketing
  customerExtend: { scope: 'customer.customer', declared: true },
  customers: { scope: 'customer.customer', writes: ALL, numbered: true, filters: 'innerId email', dates: 'minMax', password: 'password!',
    text: 'firstname! lastname! email! telephone! fax', flag: 'newsletter status approved freeShipping', date: STAMPS, link: 'defaultAddress customerGroup' },
  addresses: { scope: 'customer.customer', declared: true },
  customerGroups: { scope: 'customer.customerGroup', writes: ALL, numbered: true, filters: 'name', text: 'name!', decimal: 'percentDiscount', flag: 'percentDiscountSpecialPrices' },
  newsletterSubscribers: { scope: 'newsletter.subscriber', writes: ALL, filters: 'email status subscribedAt',
    text: 'firstname lastname email! phone hash~ mailmasterId', flag: 'status blacklisted', isoDate: 'dateSubscribed', date: STAMPS, link: 'language' },
  loyaltyPoints: { scope: 'marketing.loyaltyPoint', writes: ALL, filters: 'orderId customerId',
    number: 'value', text: 'description', isoDate: 'dateAdded dateExpiration', link: 'order customer' },
  loyaltyPointsUsed: { scope: 'marketing.loyaltyPoint', writes: ALL, filters: 'orderId customerId',
    number: 'value', text: 'description', isoDate: 'dateUsed', link: 'loyaltyPoint order customer' },
  coupons: { scope: 'marketing.coupon', declared: true },
  couponDescriptions: { scope: 'marketing.coupon', writes: ALL, filters: 'code languageId couponId', text: 'name! description!', link: 'coupon! language!' },
  couponCategoryRelations: { scope: 'marketing.coupon', writes: RELATION, filters: 'couponId', link: 'coupon! category!' },
  couponProductRelations: { scope: 'marketing.coupon', writes: RELATION, filters: 'couponId', link: 'coupon! product!' },

  // Content
  cmsContentExtend: { scope: 'cms.content', writes: ALL, numbered: true, filters: 'innerId', dates: 'created',
    text: 'author introPicturePath', number: 'sortOrder', flag: 'enabled showIntroText showAuthorName showDateCreated', date: `datePublished ${STAMPS}`,
    nested: 'cmsContentDescriptions! cmsContentCmsListRelations', backLink: 'cmsContent', inline: { cmsContentTags: { text: 'tag', link: 'language' } } },
  cmsContentDescriptions: { scope: 'cms.content', writes: ALL, text: 'title description introText', link: 'cmsContent! language!' },
  cmsContentListExtend: { scope: 'cms.content', writes: ALL, numbered: true, number: 'itemsPerPage maxItems',
    flag: 'enabled showIntroText showAuthorName showDateCreated showIntroPicture',
    nested: 'cmsContentListDescriptions cmsContentCmsListRelations', backLink: 'cmsContentList' },
  cmsContentListDescriptions: { scope: 'cms.content', writes: ALL, filters: 'cmsContentListId', text: 'name title metaDescription description', link: 'cmsContentList! language!' },
  cmsContentCmsListRelations: { scope: 'cms.content', writes: ALL, filters: 'cmsContentId cmsContentListId', link: 'cmsContent! cmsContentList!' },
  informationExtend: { scope: 'cms.information', writes: ALL, numbered: true, filters: 'innerId', dates: 'created', number: 'sortOrder',
    flag: 'enabled showInHeader showInInfoModule showInInfoModule2 showInInfoModule3 showInFooter',
    nested: 'informationDescriptions! urlAliases', backLink: 'information' },
  informationDescriptions: { scope: 'cms.information', writes: ALL, text: 'title description', link: 'information! language!' },
  documents: { scope: 'cms.document', writes: ALL, numbered: true, filters: 'innerId', date: STAMPS },
  documentDescriptions: { scope: 'cms.document', writes: ALL, filters: 'innerId', text: 'name! filename! mask!', link: 'document! language!' },

  // Shipping, payment and tax
  shippingModeExtend: { scope: 'shipping.shippingMethod', writes: ALL, numbered: true, filters: 'innerId',
    text: 'extension~', number: 'sortOrder', flag: 'enabled', decimal: 'freeShippingFrom', link: 'taxClass geoZone',
    choice: { costCalculationBy: 'PRICE WEIGHT PRICE_WEIGHT', shippingType: 'COURIER_SERVICE PERSONAL_RECEIPT' },
    nested: 'shippingModeDescriptions! shippingLanes!', backLink: 'shippingMode' },
  shippingModeDescriptions: { scope: 'shipping.shippingMethod', writes: ALL, text: 'name description', link: 'shippingMode! language!' },
  shippingLanes: { scope: 'shipping.shippingMethod', writes: ALL, number: 'innerId~', link: 'shippingMode',
    decimal: 'cartMinimumGross cartMaximumGross costNet weightMinimum weightMaximum' },
  paymentModes: { scope: 'payment.paymentMethod', number: 'innerId sortOrder', text: 'code', flag: 'status', link: 'geoZone orderStatus',
    inline: { paymentDescription: { text: 'name description', link: 'language' } } },
  taxClasses: { scope: 'taxClass.taxClass', text: 'name description', date: STAMPS },
  taxClassExtend: { scope: 'taxClass.taxClass', text: 'name description', date: STAMPS, nested: 'taxRates', backLink: 'taxClass' },
  taxRates: { scope: 'taxClass.taxClass', filters: 'taxClassId', text: 'description', number: 'priority', decimal: 'rate', date: STAMPS, link: 'geoZone taxClass' },

  // Places and units
  countries: { scope: 'localization.location', declared: true },
  zones: { scope: 'localization.location', filters: 'countryId', text: 'name code', flag: 'status', link: 'country' },
  geoZones: { scope: 'localization.location', text: 'name description', inline: { countries: { text: 'id name isoCode2 isoCode3', flag: 'status' } } },
  languages: { scope: 'localization.language', declared: true },
  currencies: { scope: 'localization.currency', declared: true },
  lengthClasses: { scope: 'localization.lengthUnit', decimal: 'value' },
  lengthClassDescriptions: { scope: 'localization.lengthUnit', text: 'title unit', link: 'lengthClass language' },
  weightClasses: { scope: 'localization.weightUnit', decimal: 'value' },
  weightClassDescriptions: { scope: 'localization.weightUnit', text: 'title unit', link: 'weightClass language' },

  // The shop
  settings: { scope: 'store.setting', declared: true },
  domains: { scope: 'store.domain', declared: true },
  files: { scope: 'store.file', declared: true },
  webHooks: { scope: 'store.webhook', declared: true },
  scriptTags: { scope: 'store.scriptTag', writes: ALL, text: 'src!', date: STAMPS,
    choice: { event: 'ONLOAD', displayScope: 'FRONTEND THANK_YOU_PAGE ALL', displayArea: 'HEADER BODY' } },
  urlAliases: { scope: 'store.urlAlias', writes: ALL, filters: 'type productId categoryId manufacturerId urlAlias',
    text: 'urlAlias!', choice: { 'type!': 'PRODUCT CATEGORY MANUFACTURER INFORMATION' }, link: 'urlAliasEntity! language' },
}) as const satisfies Record<string, Facts>);

export type Table = ReturnType<typeof table>;

/** Undefined for a path that the docs do not have. */
export function factsOf(path: string): Facts | undefined {
  return Object.hasOwn(table(), path) ? table()[path as keyof Table] : undefined;
}
